"""Training sets for OCR: images with random variations, split into lines or words, with their labels.

`randomization.py` varies the options of each row, and `splitting.py` cuts the laid-out text into lines or words.
`labels.py` writes the *label* of each image, which is the text that it shows. `dataset.py` loads the finished folder.
"""
