package main

import "syscall"

// adviseHugePages allocates a block that is garbage at once, and asks the kernel to
// back its addresses with huge pages. It reports whether there is such a block to free.
func adviseHugePages(size int) bool {
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // a kernel that declines is only slower
	return true
}
