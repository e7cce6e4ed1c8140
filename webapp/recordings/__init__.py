"""Uploads, and the working copies made from them."""
