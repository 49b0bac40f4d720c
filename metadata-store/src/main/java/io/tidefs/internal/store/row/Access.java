package io.tidefs.internal.store.row;

/** Who may do what. {@code mode} is the nine rwx bits and the sticky bit. */
public record Access(int mode, String owner, String group) {}
