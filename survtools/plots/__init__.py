"""Drawing. matplotlib is loaded here alone, and not until something is drawn."""
