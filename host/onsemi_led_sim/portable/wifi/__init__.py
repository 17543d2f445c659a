"""The board's network, socket and select modules. They run on this computer's sockets, and on the bench's clock."""
