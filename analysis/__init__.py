"""Reading trajectories, observables, rendering and figures."""
