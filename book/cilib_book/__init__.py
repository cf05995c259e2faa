"""What the book's notebooks share: parameters, display, published data and stored scans.

The algorithms are in ``cilib``, which knows nothing of notebooks or of the paper's numbering.
"""
