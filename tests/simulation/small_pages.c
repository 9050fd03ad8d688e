// Linked into the simulated build only. A thousand ranks share one process, and could not each
// afford a huge page at the start of every buffer.
#include <sys/prctl.h>

__attribute__((constructor)) static void use_small_pages(void) {
    prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
}
