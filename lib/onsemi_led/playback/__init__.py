"""What happens later: effects, and the timer that moves them."""
