#include <NTL/lzz_p.h>

#include "dense/kernels/scheme.hpp"
#include "dense/kernels/select.hpp"
#include "dense/product.hpp"
#include "frobenius/power.hpp"
#include "harness.hpp"
#include "krylov/krylov.hpp"
#include "polymat/products/transform.hpp"
#include "runtime/threads.hpp"
#include "sparse/sparse_matrix.hpp"
#include "structured.hpp"

namespace sage_krylov::testing {
namespace {

void use_threads_for_everything() {
  set_num_threads(3);
  runtime_cutoffs.cycles_per_thread = runtime_cutoffs.cycles_to_start_thread = 300;
}

TEST(threads_give_the_same_result) {
  Random random(19);
  for (const auto& field : sample_fields()) {
    use_field(*field, "threads");
    const Matrix a = from_ntl(*field, structured_matrix(*field, random, 90));
    const auto results = [&] {
      const Job job;
      return std::pair(ntl(frobenius_form(a).basis),
                       ntl(maximal_krylov_basis(a, a.row_range(0, 4), KrylovAlgorithm::polynomial).basis));
    };
    set_num_threads(1);
    const auto alone = results();
    use_threads_for_everything();
    CHECK(results() == alone);
  }
}

TEST(threads_share_a_sparse_product) {
  sparse_cutoffs.window_entries = 32;
  Random random(8);
  use_threads_for_everything();
  for (const auto& field : {sample_fields()[0], sample_fields()[6], sample_fields().back(), sample_extensions()[3]}) {
    const Matrix a = random.matrix(*field, 30, 12);
    const Matrix vectors = random.matrix(*field, 3, a.cols);
    CHECK(equal(images_of(SparseMatrix(a), vectors), product(vectors, transposed(a))));
  }
}

// The sizes make the recycler cut its blocks, join them, and move their pages.
TEST(recycled_buffers_are_cleared_and_do_not_overlap) {
  const Recycler recycler;
  Random random(9);
  std::vector<std::pair<Buffer, Index>> held(4);
  for (int round = 1; round <= 40; ++round) {
    const Index place = below(random, 4);
    auto& [buffer, size] = held[place];
    CHECK(std::count(buffer.data(), buffer.data() + size, 1 + place) == size);
    buffer = Buffer();
    size = (1 << 21) - 64 + below(random, Index{round} << 18);
    buffer = Buffer(size, Buffer::Fill::zero);
    CHECK(std::count(buffer.data(), buffer.data() + size, 0) == size);
    std::fill_n(buffer.data(), size, 1 + place);
  }
}

TEST(threads_share_a_fourier_transform) {
  Random random(28);
  for (const auto& field : sample_fields()) {
    use_field(*field, "threads");
    for (const Index n : {2, 7}) {
      const PolyMatrix a(random.matrix(*field, 400, 4), Indices(4, 100));
      const PolyMatrix b(random.matrix(*field, 120, n), Indices(4, 30));
      use_threads_for_everything();
      const Job job;
      CHECK(ntl(slice_by_transform(a, b, 0, product_lengths(a, b), 64)) == multiply(ntl(a), ntl(b)));
    }
  }
}

TEST(threads_start_only_for_large_work) {
  set_num_threads(2);
  CHECK(threads_for(Field::make(65521)->product_cycles(20, 20, 20)) == 1);
  CHECK(threads_for(Field::make(65521)->product_cycles(1000, 1000, 1000)) == 2);
  // Each task waits for the other, so both threads must run.
  std::atomic<int> arrived = 0;
  parallel_for(2, 2, [&](Index) {
    ++arrived;
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(60);
    while (arrived < 2) CHECK(std::chrono::steady_clock::now() < deadline);
  });
}

TEST(threads_pass_on_exceptions) {
  CHECK(throws<std::range_error>([] {
    parallel_for(100, 3, [](Index i) {
      if (i == 57) throw std::range_error("task");
    });
  }));
}

TEST(threads_share_a_decomposition) {
  for (const auto& field : {Field::make(2), Field::make(97)}) {
    use_field(*field, "sharing");
    const Matrix a = Random(20).matrix(*field, 150, 150);
    const Decomposition decomposition(a);
    const Polynomial square = from_ntl(*field, NTL::ZZ_pX(NTL::INIT_MONO, 2));
    std::vector<Matrix> results(3);
    std::vector<std::thread> threads;
    threads.reserve(results.size());
    for (Matrix& result : results) threads.emplace_back([&] { result = decomposition.evaluate(square); });
    for (std::thread& thread : threads) thread.join();
    for (const Matrix& result : results) CHECK(ntl(result) == ntl(a) * ntl(a));
  }
}

// These reach every use of NTL. If it was built without threads, each use must exclude the others.
TEST(threads_share_ntl) {
  use_threads_for_everything();
  const std::vector fields = {Field::make(2), Field::make(65521), Field::make(std::vector<std::uint64_t>{13, 1}),
                              Field::make(std::vector<std::uint64_t>{~std::uint64_t{0}, ~std::uint64_t{0} >> 1U})};
  const auto work = [](const Field& field) {
    const Job job;
    const Matrix a = Random(23).matrix(field, 50, 50);
    const Matrix basis = maximal_krylov_basis(a, a.row_range(0, 2), KrylovAlgorithm::polynomial).basis;
    return product(power(a, {std::vector<std::uint64_t>(20, 12345)}), transposed(basis));
  };
  std::vector<Matrix> results(fields.size());
  std::vector<std::thread> threads;
  threads.reserve(fields.size());
  for (std::size_t i = 0; i < fields.size(); ++i) threads.emplace_back([&, i] { results[i] = work(*fields[i]); });
  for (std::thread& thread : threads) thread.join();
  set_num_threads(1);
  for (std::size_t i = 0; i < fields.size(); ++i) CHECK(equal(results[i], work(*fields[i])));
}

struct Impatient : Host {
  bool interrupted(const char* /*phase*/, double /*fraction*/) override { return true; }
};

TEST(exclusive_work_nests_is_not_interrupted_and_passes_on_errors) {
  Impatient host;
  const Job job(&host);
  CHECK(throws<std::range_error>([] {
    run_exclusively([] {
      for (int turn = 0; turn < 3; ++turn) {
        poll();
        std::this_thread::sleep_for(std::chrono::milliseconds(45));
      }
      run_exclusively([] { throw std::range_error("inner"); });
    });
  }));
}

// Under the sanitizers, this test also finds any memory that an interrupted call fails to free.
TEST(threads_stop_when_the_host_interrupts) {
  use_threads_for_everything();
  const std::vector<std::uint64_t> k(100000, ~std::uint64_t{0});
  for (const auto& field : sample_fields()) {
    const Matrix a = Random(21).matrix(*field, 100, 100);
    Impatient host;
    CHECK(throws<Interrupted>([&] {
      const Job job(&host);
      power(a, {k});
    }));
    CHECK(throws<Interrupted>([&] {
      const Job job(&host);
      for (int round = 0; round < 1000000; ++round) maximal_krylov_basis(a, a, KrylovAlgorithm::hybrid);
    }));
  }
}

TEST(the_ntl_moduli_of_the_host_are_left_alone) {
  const std::vector<std::uint64_t> endless(100000, ~std::uint64_t{0});
  for (const auto& field : sample_fields()) {
    const Matrix a = Random(22).matrix(*field, 40, 40);
    NTL::ZZ_p::init(NTL::ZZ(1009));
    NTL::zz_p::init(1013);
    power(a, {{endless[0], endless[0]}});
    Impatient host;
    CHECK(throws<Interrupted>([&] {
      const Decomposition decomposition(a);
      const Job job(&host);
      power_of_x({endless}, decomposition.minimal_polynomial());
    }));
    CHECK(NTL::ZZ_p::modulus() == 1009 && NTL::zz_p::modulus() == 1013);
  }
}

TEST(a_kernel_takes_each_routine_from_the_first_part_that_can_run) {
  const Kernel& plain = portable_kernel();
  const Scheme wide_bits = *plain.bits;
  const Scheme narrow_bits = *plain.bits;
  const EntryLoops loops = *plain.loops;
  const KernelPart wide{feature::avx512 | feature::amx, {.bits = &wide_bits}};
  const KernelPart narrow{feature::amx, {.bits = &narrow_bits}};
  const KernelPart rows{feature::avx512, {.loops = &loops}};
  const KernelPart rest{0, static_cast<const Routines&>(plain)};
  const std::array parts{&wide, &narrow, &rows, &rest};
  for (const Features allowed : {Features{0}, narrow.needs, rows.needs, wide.needs}) {
    const Kernel kernel = compose_kernel("mixed", allowed, parts);
    CHECK(kernel.bits == (allowed == wide.needs ? &wide_bits : allowed == narrow.needs ? &narrow_bits : plain.bits));
    CHECK(kernel.loops == ((allowed & rows.needs) != 0 ? &loops : plain.loops));
    CHECK(kernel.crt == plain.crt && kernel.digits == nullptr);
  }
}

TEST(a_kernel_asks_for_permission_only_when_it_is_acquired) {
  static int requests = 0;
  Kernel guarded = portable_kernel();
  guarded.name = "guarded";
  const auto grant = [] { return ++requests > 0; };
  const auto refuse = [] { return ++requests < 0; };

  KernelChoice granted({{&guarded, grant}, {&portable_kernel()}});
  CHECK(granted.names().size() == 2 && &granted.active() == &guarded);
  granted.select("portable");
  CHECK(&granted.acquire() == &portable_kernel() && requests == 0);
  granted.select("guarded");
  CHECK(&granted.acquire() == &guarded && requests == 1);

  KernelChoice refused({{&guarded, refuse}, {&portable_kernel()}});
  CHECK(&refused.acquire() == &portable_kernel() && refused.names() == std::vector<std::string>{"portable"});
  KernelChoice insisting({{&guarded, refuse}, {&portable_kernel()}});
  insisting.select("guarded");
  CHECK(throws<std::invalid_argument>([&] { insisting.acquire(); }));
}

TEST(sizes_that_cannot_fit_are_refused) {
  const auto field = Field::make(97);
  CHECK(throws<OutOfMemory>([&] { const Matrix huge(*field, Index{1} << 40, Index{1} << 40); }));
  const Matrix a = Matrix::identity(*field, 2);
  CHECK(throws<OutOfMemory>([&] { krylov_iterates(a, a, Indices(2, std::numeric_limits<Index>::max())); }));
}

}  // namespace
}  // namespace sage_krylov::testing
