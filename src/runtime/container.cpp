#include "runtime/container.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>
#include <vector>

namespace sage_krylov {
namespace {

bool has_item(const std::string& list, const std::string& item) {
  return ("," + list + ",").find("," + item + ",") != std::string::npos;
}

// The table of mounts writes a space or a backslash in a path as a backslash and three octal digits.
std::string unescaped(std::string path) {
  for (std::size_t i = 0; i + 3 < path.size(); ++i) {
    if (path[i] == '\\') path.replace(i, 4, 1, static_cast<char>(std::stoi(path.substr(i + 1, 3), nullptr, 8)));
  }
  return path;
}

struct Membership {
  std::string path;
  bool is_unified = true;  // whether the group is of version 2
};

// Each line reads "number:controllers:path". The line of version 2 names no controller. It applies to every controller
// that no line of version 1 names.
Membership membership(const std::string& root, const std::string& controller) {
  Membership found;
  std::ifstream table(root + "/proc/self/cgroup");
  for (std::string number, controllers, path;
       std::getline(table, number, ':') && std::getline(table, controllers, ':') && std::getline(table, path);) {
    if (has_item(controllers, controller)) return {path, false};
    if (controllers.empty()) found.path = path;
  }
  return found;
}

// The folders of the group of the process and of every group above it, as far as they are mounted.
std::vector<std::string> group_folders(const std::string& root, const std::string& controller) {
  const Membership group = membership(root, controller);
  std::vector<std::string> folders;
  std::ifstream table(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(table, line);) {
    const std::size_t separator = line.find(group.is_unified ? " - cgroup2 " : " - cgroup ");
    if (separator == std::string::npos) continue;
    if (!group.is_unified && !has_item(line.substr(line.rfind(' ') + 1), controller)) continue;
    std::string skipped;
    std::string top;  // the group that the mount point shows
    std::string point;
    std::istringstream(line) >> skipped >> skipped >> skipped >> top >> point;
    top = top == "/" ? "" : unescaped(top);
    point = unescaped(point).insert(0, root);
    std::string path = (group.path + "/").starts_with(top + "/") ? group.path.substr(top.size()) : "";
    for (; path.size() > 1; path.resize(path.rfind('/'))) folders.push_back(point + path);
    folders.push_back(point);
  }
  return folders;
}

// The number at the start of a file. A file that is missing, or that says "max" or -1, gives `otherwise`.
double number_in(const std::string& path, double otherwise) {
  long long number = -1;
  return std::ifstream(path) >> number && number >= 0 ? static_cast<double>(number) : otherwise;
}

double cached_files(const std::string& folder, const std::string& prefix) {
  std::ifstream table(folder + "/memory.stat");
  double total = 0;
  std::string name;
  for (unsigned long long bytes = 0; table >> name >> bytes;) {
    if (name == prefix + "active_file" || name == prefix + "inactive_file") total += static_cast<double>(bytes);
  }
  return total;
}

double free_memory(const std::string& folder, const char* limit_file, const char* usage_file, const char* prefix) {
  constexpr double largest_real_limit = 1e18;  // version 1 writes "no limit" as a number near 2^63
  const double limit = number_in(folder + limit_file, unlimited);
  if (limit > largest_real_limit) return unlimited;
  return std::clamp(limit - number_in(folder + usage_file, 0) + cached_files(folder, prefix), 0.0, limit);
}

}  // namespace

double container_free_memory(const std::string& root) {
  double least = unlimited;
  for (const std::string& folder : group_folders(root, "memory")) {
    least = std::min({least, free_memory(folder, "/memory.max", "/memory.current", ""),
                      free_memory(folder, "/memory.limit_in_bytes", "/memory.usage_in_bytes", "total_")});
  }
  return least;
}

// A group may run for `quota` microseconds in each `period`.
double container_cores(const std::string& root) {
  double least = unlimited;
  for (const std::string& folder : group_folders(root, "cpu")) {
    double quota = 0;
    double period = 0;
    if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
      quota = number_in(folder + "/cpu.cfs_quota_us", 0);
      period = number_in(folder + "/cpu.cfs_period_us", 0);
    }
    if (quota > 0 && period > 0) least = std::min(least, quota / period);
  }
  return least;
}

}  // namespace sage_krylov
