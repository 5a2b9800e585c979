#include "sparse/products/generator_product.hpp"

#include "dense/extension.hpp"
#include "dense/storage/entry_access.hpp"
#include "dense/storage/planes.hpp"

namespace sage_krylov {
namespace {

// `modulus` is the defining polynomial as bits. Its top term cancels the bit that is moved out, if there is room for
// it.
template <class T>
void shift_bits(T* entries, Index count, Index degree, Index words, const std::uint64_t* modulus) {
  const unsigned top = (degree - 1) % 64;
  if (words == 1) {
    const auto f = static_cast<T>(*modulus);
    const auto top_bit = static_cast<T>(T{1} << top);
    for (Index j = 0; j < count; ++j)
      entries[j] = static_cast<T>(entries[j] << 1U ^ ((entries[j] & top_bit) != 0 ? f : 0));
    return;
  }
  for (T* x = entries; x < entries + count * words; x += words) {
    const std::uint64_t mask = -(std::uint64_t{x[words - 1]} >> top & 1U);
    for (Index w = words - 1; w >= 0; --w)
      x[w] = static_cast<T>((std::uint64_t{x[w]} << 1U | (w > 0 ? std::uint64_t{x[w - 1]} >> 63U : 0)) ^
                            (modulus[w] & mask));
  }
}

}  // namespace

void multiply_by_generator(View a) {
  const Field& field = *a.field;
  const ConstView f = field.defining_polynomial();
  const Index count = a.rows * a.cols;
  if (field.prime_field().is_binary()) {
    return with_word_type(field, [&]<class T>(T) {
      shift_bits(a.row_as<T>(0), count, field.degree(), field.entry_words(), f.row_as<std::uint64_t>(0));
    });
  }
  const View row{&field, a.data, 1, count, field.row_bytes(count)};
  const Matrix planes = planes_of(row);
  const Index k = field.degree();
  const Matrix moved(field.prime_field(), k, planes.cols);
  std::memcpy(moved.row(1).data, planes.data, (k - 1) * planes.stride);
  const ConstView column{f.field, f.data, k, 1, f.field->entry_bytes()};
  field.prime_field().subtract_outer(moved, column, planes.row(k - 1));
  join_planes(row, moved, Update::assign);
}

}  // namespace sage_krylov
