// A product whose right factor may have large blocks of zeros, as an identity or a triangular matrix has.
#pragma once

#include <optional>

#include "dense/entries.hpp"

namespace sage_krylov {

// Does what `multiply` does. In each strip of columns of b, it leaves out the zero rows at the top and at the bottom.
void multiply_skipping_zeros(View c, ConstView a, ConstView b, Update update);
// The share of the entries of b that it does not leave out.
double needed_share(ConstView b);

// The positions of the nonzero entries, or nothing if there are more than about `most`, or as soon as the rows so far
// have more than DenseCutoffs::few_entries_ratio allows.
std::optional<std::vector<Swap>> few_entries(ConstView a, Index most);
// Does the same as Field::prepare, but takes the factor entry by entry if it has few.
std::unique_ptr<Multiplier> prepare_skipping_zeros(ConstView b);

}  // namespace sage_krylov
