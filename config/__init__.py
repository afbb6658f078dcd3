"""What a run is: typed parameters, and the readers that fill them."""
