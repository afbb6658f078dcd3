"""Many runs of one sea."""
