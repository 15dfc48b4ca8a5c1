"""From the bytes of people's files to a Dataset, in stages. Each folder imports only from those before it.

cells -> files -> tables -> agencies -> columns -> places -> series -> choosing -> assembly -> reader.py
"""
