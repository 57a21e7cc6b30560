"""Users' PDF files. This package loads pypdf, so it is imported only when a PDF is given."""
