package covey.estimation;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A bounded map that evicts the entry written longest ago, so that no traffic can fill the memory. */
public final class RecentMap<K, V> extends LinkedHashMap<K, V> {
    private static final long serialVersionUID = 1;
    private final int most;

    public RecentMap() {
        this(4096);
    }

    public RecentMap(int most) {
        this.most = most;
    }

    @Override
    public @Nullable V put(K key, V value) {
        V old = remove(key);
        super.put(key, value);
        return old;
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        return size() > most;
    }
}
