"""What is asked, and its reference from survtools."""
