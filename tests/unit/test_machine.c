#include "io/directory.h"
#include "machine/node.h"
#include "machine/power_meter.h"
#include "machine/system_files.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CORES = 12 };

// Cores [first, end), each with its hardware threads c and c + CORES.
static Placement on_cores(int first, int end, int threads) {
    Placement placement = {.threads = threads};
    for (int core = first; core < end; core++) {
        bitmap_set(placement.cpus.words, core);
        bitmap_set(placement.cpus.words, core + CORES);
    }
    return placement;
}

static Node twelve_cores(void) {
    Node node = {.cpus = on_cores(0, CORES, 0).cpus, .cores = CORES, .usable_cores = CORES};
    for (int cpu = 0; cpu < 2 * CORES; cpu++)
        node.core_of[cpu] = (uint16_t)(cpu % CORES);
    return node;
}

static void ranks_share_the_cores_they_may_use(void **state) {
    (void)state;
    Node node = twelve_cores();
    Placement unbound[13];
    for (int rank = 0; rank < 13; rank++)
        unbound[rank] = on_cores(0, CORES, 0);
    assert_int_equal(fair_thread_count(&node, unbound, 1, 0), 12);
    assert_int_equal(fair_thread_count(&node, unbound, 3, 2), 4);
    assert_int_equal(fair_thread_count(&node, unbound, 5, 0), 2);
    assert_int_equal(fair_thread_count(&node, unbound, 13, 0), 1);
    Placement by_socket[] = {on_cores(0, 6, 0), on_cores(6, 12, 0), on_cores(0, 6, 0)};
    assert_int_equal(fair_thread_count(&node, by_socket, 3, 0), 3);
    assert_int_equal(fair_thread_count(&node, by_socket, 3, 1), 6);
    node.usable_cores = 4;
    assert_int_equal(fair_thread_count(&node, unbound, 2, 0), 2);
}

static void expect_warning(Placement first, Placement second, int cores, const char *part) {
    Node node = twelve_cores();
    Placement ranks[] = {first, second};
    char *warning = placement_warning(&node, ranks, 2);
    assert_int_equal(cores_in_use(&node, ranks, 2), cores);
    if (part) {
        assert_contains(warning, part);
        assert_contains(warning, "OMP_NUM_THREADS=6 and mpirun --map-by slot:PE=6");
    } else {
        assert_null(warning);
    }
    free(warning);
}

static void only_a_wasteful_placement_gets_a_warning(void **state) {
    (void)state;
    expect_warning(on_cores(0, 6, 6), on_cores(6, 12, 6), 12, NULL);
    expect_warning(on_cores(0, 6, 12), on_cores(6, 12, 12), 12, NULL);
    expect_warning(on_cores(0, 12, 6), on_cores(0, 12, 6), 12, NULL);
    expect_warning(on_cores(0, 1, 6), on_cores(1, 2, 6), 2, "6 threads are bound to 1 core;");
    expect_warning(on_cores(0, 1, 1), on_cores(1, 2, 1), 2, "10 of a node's 12 cores idle");
    expect_warning(on_cores(0, 3, 6), on_cores(0, 3, 6), 3, "12 threads crowd onto 3 cores");
    expect_warning(on_cores(0, 12, 24), on_cores(0, 12, 24), 12, "48 threads crowd onto 12");
    Placement ranges = on_cores(2, 5, 1);
    bitmap_set(ranges.cpus.words, 9);
    char *text = cpu_set_text(&ranges.cpus);
    assert_string_equal(text, "2-4,9,14-16");
    free(text);
}

static void put_file(const char *name, const char *text) {
    TestPath directory = test_path(name);
    *strrchr(directory.text, '/') = '\0';
    assert_true(make_directories(directory.text, &(Problem){0}));
    test_file(name, text, strlen(text), SAVE_PLAIN);
}

static void a_version_2_limit_may_lie_above_the_own_group(void **state) {
    (void)state;
    put_file("v2/proc/self/cgroup", "0::/job/task\n");
    put_file("v2/proc/self/mountinfo", "30 1 0:26 / /cg rw shared:4 - cgroup2 cgroup2 rw\n");
    put_file("v2/cg/job/task/memory.max", "max\n");
    put_file("v2/cg/job/task/cpu.max", "max 100000\n");
    put_file("v2/cg/job/memory.max", "1000\n");
    put_file("v2/cg/job/memory.stat", "anon_thp 7\nanon 100\nfile 800\nshmem 10\n");
    put_file("v2/cg/job/cpu.max", "125000 50000\n");
    assert_true(cgroup_memory_left(test_path("v2").text) == 890);
    assert_true(cgroup_cpu_quota(test_path("v2").text) == 2.5);
}

static void a_version_1_container_sees_its_group_at_the_mount(void **state) {
    (void)state;
    put_file("v1/proc/self/cgroup", "5:cpuset:/x\n4:memory:/box/a\n3:cpu,cpuacct:/box\n");
    put_file("v1/proc/self/mountinfo", "1 1 0:1 / /set rw - cgroup cgroup rw,cpuset\n"
                                       "2 1 0:2 /box /mem rw - cgroup cgroup rw,memory\n"
                                       "3 1 0:3 /box /cpu rw - cgroup cgroup rw,cpu,cpuacct\n");
    put_file("v1/mem/memory.limit_in_bytes", "9223372036854771712\n");
    put_file("v1/mem/a/memory.limit_in_bytes", "5000\n");
    put_file("v1/mem/a/memory.stat", "rss 1\ntotal_rss 1000\ntotal_cache 3000\n");
    put_file("v1/cpu/cpu.cfs_quota_us", "300000\n");
    put_file("v1/cpu/cpu.cfs_period_us", "100000\n");
    assert_true(cgroup_memory_left(test_path("v1").text) == 4000);
    assert_true(cgroup_cpu_quota(test_path("v1").text) == 3);
    assert_true(isinf(cgroup_memory_left(test_path("nothing").text)));
}

static void without_hwloc_siblings_are_one_core_and_only_used_domains_count(void **state) {
    (void)state;
    put_file("smt/sys/devices/system/cpu/cpu1/topology/thread_siblings_list", "1,5\n");
    put_file("smt/sys/devices/system/cpu/cpu2/topology/thread_siblings_list", "2,6\n");
    put_file("smt/sys/devices/system/cpu/cpu5/topology/thread_siblings_list", "1,5\n");
    put_file("smt/sys/devices/system/cpu/cpu7/topology/thread_siblings_list", "3,7\n");
    put_file("smt/sys/devices/system/node/node0/cpulist", "0,4\n");
    put_file("smt/sys/devices/system/node/node1/cpulist", "1-2,5-6\n");
    put_file("smt/sys/devices/system/node/node2/cpulist", "\n");
    put_file("smt/sys/devices/system/node/node8/cpulist", "3,7\n");
    put_file("smt/proc/cpuinfo", "model\t\t: 1\nmodel name\t: Some CPU 9\n");
    Node node = {0};
    node_read_linux(&node, test_path("smt").text, &(CpuSet){{1 << 1 | 1 << 2 | 1 << 5 | 1 << 7}});
    assert_int_equal(node.cores, 3);
    assert_int_equal(node.core_of[5], node.core_of[1]);
    assert_int_equal(node.core_of[7], 2);
    assert_int_equal(node.numa_domains, 2);
    assert_string_equal(node.cpu_model, "Some CPU 9");
}

static void sample_after(PowerMeter *meter, const char *file, const char *text, double time) {
    put_file(file, text);
    power_meter_sample(meter, time);
}

static void crays_counter_is_void_once_it_restarts(void **state) {
    (void)state;
    const char *energy = "cray/sys/cray/pm_counters/energy";
    for (int fault = 0; fault < 3; fault++) {
        put_file("cray/sys/cray/pm_counters/startup", "77\n");
        put_file(energy, "5000000000 J 1700000000000000 us\n");
        PowerMeter meter = power_meter_open(test_path("cray").text, POWER_CRAY);
        power_meter_sample(&meter, 1);
        sample_after(&meter, energy, "5000000640 J 1700000001000000 us\n", 2);
        assert_true(meter.joules == 640 && !meter.broken);
        const char *const faults[][2] = {
            {energy, "12 J\n"}, {energy, ""}, {"cray/sys/cray/pm_counters/startup", "78\n"}};
        sample_after(&meter, faults[fault][0], faults[fault][1], 3);
        assert_true(meter.broken);
        power_meter_close(&meter);
    }
    assert_int_equal(power_meter_open(test_path("nothing").text, POWER_CRAY).count, 0);
}

static void one_acpi_meter_is_integrated_over_time(void **state) {
    (void)state;
    const char *power = "acpi/sys/class/hwmon/hwmon1/device/power1_average";
    TestPath root = test_path("acpi");
    put_file("acpi/sys/class/hwmon/hwmon0/name", "amdgpu\n");
    put_file("acpi/sys/class/hwmon/hwmon0/power1_average", "35000000\n");
    put_file("acpi/sys/class/hwmon/hwmon1/device/name", "power_meter\n");
    put_file(power, "4294967295000\n");
    assert_int_equal(power_meter_open(root.text, POWER_HWMON).count, 0);
    put_file(power, "200000000\n");
    PowerMeter meter = power_meter_open(root.text, POWER_HWMON);
    power_meter_sample(&meter, 10);
    sample_after(&meter, power, "400000000\n", 11);
    power_meter_sample(&meter, 13);
    assert_true(fabs(meter.joules - (300 + 2 * 400)) < 1e-9 && !meter.broken);
    power_meter_close(&meter);
    put_file("acpi/sys/class/hwmon/hwmon2/name", "power_meter\n");
    put_file("acpi/sys/class/hwmon/hwmon2/power1_average", "90000000\n");
    assert_int_equal(power_meter_open(root.text, POWER_HWMON).count, 0);
}

#define ZONES "rapl/sys/class/powercap/intel-rapl"

static void powercap_counts_packages_and_memory_once_and_across_wraps(void **state) {
    (void)state;
    put_file(ZONES ":0/name", "package-0\n");
    put_file(ZONES ":0/max_energy_range_uj", "100000000\n");
    assert_true(power_meter_open(test_path("rapl").text, POWER_POWERCAP).forbidden);
    put_file(ZONES ":0/energy_uj", "90000000\n");
    const char *const others[][3] = {
        {ZONES ":0:1/name", "dram\n", ZONES ":0:1/energy_uj"},
        {ZONES ":0:0/name", "core\n", ZONES ":0:0/energy_uj"},
        {ZONES ":1/name", "psys\n", ZONES ":1/energy_uj"},
        {ZONES "-mmio:0/name", "package-0\n", ZONES "-mmio:0/energy_uj"},
    };
    for (int i = 0; i < 4; i++) {
        put_file(others[i][0], others[i][1]);
        put_file(others[i][2], "0\n");
    }
    PowerMeter meter = power_meter_open(test_path("rapl").text, POWER_POWERCAP);
    power_meter_sample(&meter, 0);
    for (int i = 0; i < 4; i++)
        put_file(others[i][2], "7000000\n");
    sample_after(&meter, ZONES ":0/energy_uj", "60000000\n", 1);
    sample_after(&meter, ZONES ":0/energy_uj", "20000000\n", 2);
    assert_true(fabs(meter.joules - (70 + 60 + 7)) < 1e-9 && meter.with_memory && !meter.broken);
    power_meter_close(&meter);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranks_share_the_cores_they_may_use),
        cmocka_unit_test(only_a_wasteful_placement_gets_a_warning),
        cmocka_unit_test(a_version_2_limit_may_lie_above_the_own_group),
        cmocka_unit_test(a_version_1_container_sees_its_group_at_the_mount),
        cmocka_unit_test(without_hwloc_siblings_are_one_core_and_only_used_domains_count),
        cmocka_unit_test(crays_counter_is_void_once_it_restarts),
        cmocka_unit_test(one_acpi_meter_is_integrated_over_time),
        cmocka_unit_test(powercap_counts_packages_and_memory_once_and_across_wraps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
