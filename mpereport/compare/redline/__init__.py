"""The record of a review, to file."""
