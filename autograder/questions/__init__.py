"""What can be asked. Each question takes its reference from survtools when it is made."""
