"""Numbers to and from text, for the widgets and the command line alike."""
