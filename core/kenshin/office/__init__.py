"""The clerk's tasks, one transaction each. The window and the command line call these."""
