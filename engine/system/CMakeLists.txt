tunescan_stage(system tunescan_kernels fmt::fmt)
