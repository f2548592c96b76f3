package covey.web;

import covey.message.Json;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;

/** Turns requests away before they take all of the server's threads, so that a stop always finds one. */
final class RequestLimit implements Filter {
    /** The server has 250 threads. */
    private static final int MOST_AT_ONCE = 100;

    private static final Set<String> STOPS = Set.of("/api/stop", "/api/emergency-stop");

    private final Semaphore room = new Semaphore(MOST_AT_ONCE);

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (STOPS.contains(((HttpServletRequest) request).getRequestURI())) {
            chain.doFilter(request, response);
        } else if (room.tryAcquire()) {
            try {
                chain.doFilter(request, response);
            } finally {
                room.release();
            }
        } else {
            ((HttpServletResponse) response).setStatus(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
            response.setContentType("application/json");
            response.getWriter()
                    .write(Json.write(Map.of(
                            "error",
                            "The station is busy with " + MOST_AT_ONCE + " requests. Wait for their answers.")));
        }
    }
}
