"""`python -m memrods.workflows` is `memrods`, for jobs that may not have it on their PATH."""

from memrods.workflows.cli import main

raise SystemExit(main())
