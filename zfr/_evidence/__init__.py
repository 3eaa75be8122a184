"""The evidence for what the book claims of itself: coverage studies and the benchmark."""
