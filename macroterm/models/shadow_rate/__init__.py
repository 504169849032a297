"""The shadow rate model of Wu and Xia (2016), whose yields respect a lower bound."""
