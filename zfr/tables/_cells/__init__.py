"""What the text of one cell says. Every stage shares these words, and none keeps its own."""
