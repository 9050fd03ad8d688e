// The table of kernels, compiled once for each index width.
#include "harness/adapters/kernel.h"

#include "base/index.h"

#define ADDRESS(id, name, ...) &name##_kernel,
const Kernel *const OF_THIS_WIDTH(kernels)[KERNEL_COUNT] = {KERNELS(ADDRESS)};
