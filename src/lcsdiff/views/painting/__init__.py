"""What the formats share to draw a line: marks, tints, themes and wrapping."""
