"""From the bytes of people's files to a Dataset.

sources (unpack) -> text, workbooks (cells) -> table (header) -> roles (columns) -> layout, times, values -> assemble
"""
