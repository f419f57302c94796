"""What only Windows needs. Nothing here loads on another system."""
