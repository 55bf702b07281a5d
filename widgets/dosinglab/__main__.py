"""Lets `python -m dosinglab` stand for the `dosinglab` command."""

from dosinglab.app.cli import main

raise SystemExit(main())
