"""One module per `memrods` command, each with `add_arguments` and `run`."""
