"""Git's outputs that hold code but are no patch. Each is painted as it comes."""
