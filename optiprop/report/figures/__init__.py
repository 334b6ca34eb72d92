"""Figures as data, and their drawing by plotly and by matplotlib."""
