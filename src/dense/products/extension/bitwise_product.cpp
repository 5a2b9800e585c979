#include <cstring>

#include "dense/cutoffs.hpp"
#include "dense/entries.hpp"
#include "dense/products/extension/extension_products.hpp"
#include "dense/storage/entry_access.hpp"
#include "runtime/threads.hpp"

namespace sage_krylov {
namespace {

// An entry is `Words` words of the type T. If `Words` is 0, their number is not known in advance.
template <class T, Index Words>
class BitwiseProduct final : public ProductMethod {
 public:
  explicit BitwiseProduct(const Field& field) : degree_(field.degree()), f_(field.entry_words()) {
    const Matrix aligned(field.prime_field(), 1, 8 * field.entry_bytes() + 1);
    copy(aligned.col_range(0, degree_ + 1), field.defining_polynomial());
    std::memcpy(f_.data(), aligned.data, field.entry_bytes());
  }

  [[nodiscard]] std::string name() const override { return "bitwise"; }

  [[nodiscard]] double prepared_cycles(ProductShape shape) const override {
    const auto bytes = static_cast<double>(sizeof(T) * words());
    const costs::BitwiseCosts each = sizeof(T) < 8 ? costs::bitwise_vectors : costs::bitwise_words;
    const double bit = each.bit + each.byte * bytes * static_cast<double>(shape.n);
    const Index bits = sizeof(T) < 8 ? width : degree_;
    return costs::word_call + static_cast<double>(shape.m) * static_cast<double>(shape.k * bits) * bit;
  }

  void multiply(View c, ConstView a, ConstView b, Update update) const override {
    if (update == Update::assign) set_zero(c);
    parallel_ranges(c.rows, 1, cycles({c.rows, a.cols, c.cols}), [&](Index first, Index count) {
      std::conditional_t<Words == 0, std::vector<T>, std::array<T, Words>> scalar{};
      if constexpr (Words == 0) scalar.resize(words());
      for (Index i = first; i < first + count; ++i) {
        for (Index k = 0; k < a.cols; ++k) {
          std::copy_n(a.row_as<T>(i) + k * words(), words(), scalar.begin());
          add_multiple(c.row_as<T>(i), b.row_as<T>(k), c.cols, scalar.data());
        }
      }
    });
  }

 private:
  static constexpr Index width = 8 * sizeof(T);

  [[nodiscard]] Index words() const { return Words > 0 ? Words : std::ssize(f_); }

  // Adds t^u times the scalar to each entry of c for which b has the term t^u. It destroys the scalar.
  void add_multiple(T* __restrict c, const T* __restrict b, Index count, T* __restrict scalar) const {
    const Index size = words();
    if (std::all_of(scalar, scalar + size, [](T word) { return word == 0; })) return;
    if constexpr (sizeof(T) < 8) {
      if (count > 1) return add_multiple_by_vectors(c, b, count, *scalar);
    }
    for (Index u = 0; u < degree_; ++u, multiply_by_t(scalar)) {
      for (Index j = 0; j < count; ++j) {
        const auto mask = static_cast<T>(-(b[j * size + (size == 1 ? 0 : u / width)] >> u % width & 1U));
        for (Index w = 0; w < size; ++w) c[j * size + w] ^= scalar[w] & mask;
      }
    }
  }

  // Each term of b in turn is moved to the top of its entry, where a comparison with zero turns it into a mask.
  void add_multiple_by_vectors(T* c, const T* b, Index count, T scalar) const {
    using Vector [[gnu::vector_size(16)]] = std::make_signed_t<T>;
    constexpr Index lanes = 16 / sizeof(T);
    Vector multiples[width];  // NOLINT(modernize-avoid-c-arrays): std::array would drop the attribute
    for (Index u = 0; u < width; ++u, multiply_by_t(&scalar))
      multiples[u] = Vector{} + static_cast<std::make_signed_t<T>>(scalar);
    const auto add_lanes = [&](Index j, Index length) {
      Vector total{};
      [[gnu::vector_size(16)]] T terms{};
      std::memcpy(&total, c + j, length * sizeof(T));
      std::memcpy(&terms, b + j, length * sizeof(T));
#pragma GCC unroll 32
      for (Index u = width - 1; u >= 0; --u, terms += terms)
        total ^= multiples[u] & (reinterpret_cast<Vector>(terms) < 0);
      std::memcpy(c + j, &total, length * sizeof(T));
    };
    for (Index j = 0; j + lanes <= count; j += lanes) add_lanes(j, lanes);
    if (count % lanes != 0) add_lanes(count - count % lanes, count % lanes);
  }

  void multiply_by_t(T* x) const {
    const auto mask = static_cast<T>(-(x[words() - 1] >> (degree_ - 1) % width & 1U));
    for (Index w = words() - 1; w >= 0; --w)
      x[w] = static_cast<T>((x[w] << 1U | (w > 0 ? x[w - 1] >> (width - 1) : 0)) ^ (f_[w] & mask));
  }

  Index degree_;
  std::vector<T> f_;  // the defining polynomial, without its leading term if that does not fit
};

}  // namespace

std::unique_ptr<ProductMethod> bitwise_product(const Field& field) {
  if (field.entry_words() > 2) return std::make_unique<BitwiseProduct<std::uint64_t, 0>>(field);
  if (field.entry_words() == 2) return std::make_unique<BitwiseProduct<std::uint64_t, 2>>(field);
  std::unique_ptr<ProductMethod> method;
  with_word_type(field, [&]<class T>(T) { method = std::make_unique<BitwiseProduct<T, 1>>(field); });
  return method;
}

}  // namespace sage_krylov
