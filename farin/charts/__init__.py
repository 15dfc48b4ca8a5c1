"""The style of all charts, and the charts that several topics share."""
