"""What the views and `init` guess from text alone, as they must not wait for a parser."""
