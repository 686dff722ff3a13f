tunescan_stage(text fmt::fmt)
