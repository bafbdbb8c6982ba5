"""What notebooks need of Jupyter: showing things in them, and running them."""
