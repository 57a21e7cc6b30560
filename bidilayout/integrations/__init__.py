"""Adapters that let other programs use our layout: Pillow, ReportLab, terminals and PyInstaller.

Each adapter is imported only when it is used, so ReportLab and PyInstaller need not be installed.
"""
