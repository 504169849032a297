"""The Kalman filter and the smoothers of linear Gaussian state spaces."""
