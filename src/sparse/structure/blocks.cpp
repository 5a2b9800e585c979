#include "sparse/structure/blocks.hpp"

#include <algorithm>

#include "runtime/job.hpp"

namespace sage_krylov {
namespace {

// Both functions view the matrix as a graph, and give the same label to the vertices of one component. Here column j is
// the vertex offset + j, and the direction of the edges is ignored.
Indices connected_labels(const SparseMatrix& a, Index offset) {
  Indices parent = index_range(0, offset + a.cols());
  const auto root = [&](Index v) {
    while (parent[v] != v) v = parent[v] = parent[parent[v]];
    return v;
  };
  for (Index i = 0; i < a.rows(); ++i) {
    if (i % 256 == 0) poll();
    for (const Position j : a.columns(i)) {
      const Index other = root(offset + j);
      parent[other] = root(i);
    }
  }
  for (Index v = 0; v < std::ssize(parent); ++v) parent[v] = root(v);
  return parent;
}

// Tarjan's search for the strongly connected components, with a stack of its own in place of recursion.
Indices strong_labels(const SparseMatrix& a) {
  constexpr Index none = -1;
  Indices label(a.rows(), none);
  Indices depth(a.rows(), none);  // the place of a vertex in `open`
  Indices open;                   // the vertices that have been reached and have no label yet
  struct Step {
    Index vertex, next_edge, lowest;
  };
  std::vector<Step> path;
  const auto enter = [&](Index v) {
    if (v % 256 == 0) poll();
    path.push_back({v, 0, depth[v] = std::ssize(open)});
    open.push_back(v);
  };
  for (Index start = 0; start < a.rows(); ++start) {
    if (depth[start] == none) enter(start);
    while (!path.empty()) {
      Step& step = path.back();
      if (step.next_edge < a.length(step.vertex)) {
        const Index w = a.columns(step.vertex)[step.next_edge++];
        if (depth[w] == none) {
          enter(w);
        } else if (label[w] == none) {
          step.lowest = std::min(step.lowest, depth[w]);
        }
        continue;
      }
      const Step done = step;
      path.pop_back();
      if (done.lowest < depth[done.vertex]) {
        path.back().lowest = std::min(path.back().lowest, done.lowest);
        continue;
      }
      for (; std::ssize(open) > done.lowest; open.pop_back()) label[open.back()] = done.vertex;
    }
  }
  return label;
}

}  // namespace

bool for_each_block(const SparseMatrix& a, Split split,
                    const std::function<bool(const SparseMatrix&, IndexSpan, IndexSpan)>& visit) {
  require_memory(64 * static_cast<double>(a.rows() + a.cols()));
  const Index offset = split == Split::independent ? a.rows() : 0;
  const Indices labels = split == Split::triangular ? strong_labels(a) : connected_labels(a, offset);
  const Indices order = increasing_order(labels);
  Indices numbers(a.cols(), -1);
  for (auto next = order.begin(); next != order.end();) {
    poll();
    Indices rows;
    Indices cols;
    for (const Index label = labels[*next]; next != order.end() && labels[*next] == label; ++next) {
      if (*next < a.rows()) rows.push_back(*next);
      if (*next >= offset) cols.push_back(*next - offset);
    }
    for (Index j = 0; j < std::ssize(cols); ++j) numbers[cols[j]] = j;
    const bool is_whole = std::ssize(rows) == a.rows() && std::ssize(cols) == a.cols();
    if (!visit(is_whole ? a : submatrix(a, rows, numbers, std::ssize(cols)), rows, cols)) return false;
    for (const Index j : cols) numbers[j] = -1;
  }
  return true;
}

}  // namespace sage_krylov
