"""The host in a kernel: ipywidgets, anywidget and bqplot. No other folder imports those."""
