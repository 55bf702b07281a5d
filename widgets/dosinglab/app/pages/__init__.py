"""A lesson as a page that needs no kernel. `build` writes such pages, and a server starts with them."""
