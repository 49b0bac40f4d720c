/** What an instance remembers between calls: the inode trie, and the map of DataNodes. */
@NullMarked
package io.tidefs.internal.namenode.cache;

import org.jspecify.annotations.NullMarked;
