"""The flags that several commands share, and how they become files, data and questions."""
