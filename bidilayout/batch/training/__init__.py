"""Training sets for OCR: images with random variations, split into lines or words, with their labels."""
