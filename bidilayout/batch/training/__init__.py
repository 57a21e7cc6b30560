"""Training sets for OCR: varied pictures, split into lines or words, with labels."""
