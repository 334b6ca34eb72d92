"""What results mean: the recommendation, cautions, comparisons, money and uncertainty."""
