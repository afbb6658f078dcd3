"""Reading and writing the files that configurations name."""
