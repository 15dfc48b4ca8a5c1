"""What people see of Farin. All estimation is in `engine`."""

__version__ = "0.1.0"
