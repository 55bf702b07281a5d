"""The host in the reader's browser, where Python runs in a worker and the page draws its SVG."""
