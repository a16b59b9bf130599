"""What every layer uses: errors, checks, threads, compiled kernels, memory and progress."""
