"""The pictures of `tunescan-plot`. Only its command line is public."""
