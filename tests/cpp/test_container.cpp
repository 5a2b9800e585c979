#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "harness.hpp"
#include "runtime/container.hpp"

namespace sage_krylov::testing {
namespace {

// A folder that stands for the root of the file system.
class FakeRoot {
 public:
  FakeRoot(const std::string& groups, const std::string& mounts) {
    write("/proc/self/cgroup", groups);
    write("/proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n" + mounts);
  }
  FakeRoot(const FakeRoot&) = delete;
  FakeRoot& operator=(const FakeRoot&) = delete;
  ~FakeRoot() { std::filesystem::remove_all(path); }

  void write(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(path + name).parent_path());
    std::ofstream(path + name) << text;
  }

  std::string path = std::filesystem::temp_directory_path() / ("sage_krylov_root_" + std::to_string(getpid()));
};

TEST(container_limits_of_version_2_apply_along_the_whole_path) {
  const FakeRoot root("0::/slice/job/step\n", "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n");
  root.write("/sys/fs/cgroup/slice/job/step/memory.max", "max\n");
  root.write("/sys/fs/cgroup/slice/job/step/cpu.max", "max 100000\n");
  CHECK(container_free_memory(root.path) == unlimited && container_cores(root.path) == unlimited);

  root.write("/sys/fs/cgroup/slice/job/memory.max", "4000\n");
  root.write("/sys/fs/cgroup/slice/job/memory.current", "1000\n");
  root.write("/sys/fs/cgroup/slice/job/cpu.max", "400000 100000\n");
  CHECK(container_free_memory(root.path) == 3000 && container_cores(root.path) == 4);

  root.write("/sys/fs/cgroup/slice/memory.max", "9000\n");
  root.write("/sys/fs/cgroup/slice/memory.current", "8500\n");
  root.write("/sys/fs/cgroup/slice/memory.stat", "anon 8200\nfile 300\ninactive_file 200\nactive_file 100\n");
  root.write("/sys/fs/cgroup/cpu.max", "75000 50000\n");
  CHECK(container_free_memory(root.path) == 800 && container_cores(root.path) == 1.5);

  root.write("/sys/fs/cgroup/slice/job/memory.current", "4100\n");
  CHECK(container_free_memory(root.path) == 0);
}

TEST(container_limits_of_version_1_are_found_where_they_are_mounted) {
  const FakeRoot root("5:cpuset:/other\n4:memory:/box/a/inner\n3:cpu,cpuacct:/box/a\n0::/\n",
                      "31 22 0:27 /box/a /my\\040groups/memory rw - cgroup cgroup rw,memory\n"
                      "32 22 0:28 /box/a /groups/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
                      "33 22 0:29 / /groups/cpuset rw - cgroup cgroup rw,cpuset\n"
                      "34 22 0:30 / /groups/unified rw - cgroup2 cgroup2 rw\n");
  root.write("/my groups/memory/memory.limit_in_bytes", "9223372036854771712\n");
  root.write("/groups/cpu/cpu.cfs_quota_us", "-1\n");
  root.write("/groups/cpu/cpu.cfs_period_us", "100000\n");
  CHECK(container_free_memory(root.path) == unlimited && container_cores(root.path) == unlimited);

  root.write("/my groups/memory/inner/memory.limit_in_bytes", "5000\n");
  root.write("/my groups/memory/inner/memory.usage_in_bytes", "3000\n");
  root.write("/my groups/memory/inner/memory.stat", "inactive_file 7\ntotal_inactive_file 500\n");
  root.write("/groups/cpu/cpu.cfs_quota_us", "50000\n");
  CHECK(container_free_memory(root.path) == 2500 && container_cores(root.path) == 0.5);
}

TEST(container_limits_are_absent_without_control_groups) {
  const FakeRoot root("", "");
  CHECK(container_free_memory(root.path) == unlimited && container_cores(root.path + "/missing") == unlimited);
}

}  // namespace
}  // namespace sage_krylov::testing
