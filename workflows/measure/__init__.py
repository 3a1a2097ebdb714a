"""From a run's folder to its record, and from the record to a table and a snapshot."""
