package dev.bitspike.internal.explore;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.model.network.Lowering;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.report.html.Page;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.BadInput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Serves the page to this machine's own browser. It keeps no state, reads no file, and each answer is a bounded run of one neuron. */
public final class ExploreServer implements AutoCloseable {
    private static final int LONGEST_REQUEST = 4_096;
    private static final int WORKERS = 4;
    private static final int WAITING = 64;

    private final ExplorePage page;
    private final HttpServer server;
    private final ExecutorService workers =
            new ThreadPoolExecutor(WORKERS, WORKERS, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(WAITING));

    /** Port 0 takes any free one. The page starts from the model's first neuron, if there is a model. */
    public ExploreServer(Optional<Network> model, int port) {
        this(
                model.map(network -> Lowering.toFloat(network)
                                                .populations()
                                                .get(0)
                                                .neurons())
                                        .orElse(null)
                                instanceof IntegerNeurons rule
                        ? new RulePage(rule.netlist(), rule.registers())
                        : new PhysicalPage(model),
                port);
    }

    public ExploreServer(Netlist rule, int port) {
        this(new RulePage(rule, Map.of()), port);
    }

    private ExploreServer(ExplorePage page, int port) {
        this.page = page;
        // Without nodelay, each small reply waits 40 ms. maxReqTime ends a request that never finishes.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        System.setProperty("sun.net.httpserver.maxReqTime", "10");
        try {
            server = HttpServer.create(
                    new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), WAITING);
        } catch (BindException e) {
            throw new BadInput("--port " + port + " is busy or not allowed (" + e.getMessage()
                    + "). Stop what is using it, choose another, or use --port 0 for any free one.");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(workers);
        server.createContext("/", this::handle);
        server.start();
    }

    public String address() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/";
    }

    /** See {@link ExplorePage#warmUp}. */
    public void warmUp() {
        page.warmUp();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            Reply reply = refusal(exchange)
                    .orElseGet(() -> answer(
                            exchange.getRequestURI().getRawPath(),
                            Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "")));
            Headers headers = exchange.getResponseHeaders();
            headers.set("Content-Type", reply.type());
            headers.set("Cache-Control", "no-store");
            headers.set("X-Content-Type-Options", "nosniff");
            headers.set(
                    "Content-Security-Policy",
                    "default-src 'self'; img-src data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'");
            boolean bodiless = exchange.getRequestMethod().equals("HEAD");
            exchange.sendResponseHeaders(reply.status(), bodiless ? -1 : reply.body().length);
            if (!bodiless) {
                exchange.getResponseBody().write(reply.body());
            }
        }
    }

    /** Refuses what the page itself would not ask. Another site's page can reach loopback through the user's browser, or by pointing its own host name here (DNS rebinding). */
    private Optional<Reply> refusal(HttpExchange exchange) {
        Headers headers = exchange.getRequestHeaders();
        int port = server.getAddress().getPort();
        List<String> hosts = headers.getOrDefault("Host", List.of());
        boolean ownHost = hosts.size() == 1
                && Stream.of("127.0.0.1", "localhost")
                        .anyMatch(host -> hosts.get(0).equalsIgnoreCase(host + ":" + port)
                                || (port == 80 && hosts.get(0).equalsIgnoreCase(host)));
        boolean ownOrigin = ownHost
                && headers.getOrDefault("Origin", List.of()).stream()
                        .allMatch(("http://" + hosts.get(0))::equalsIgnoreCase);
        boolean ownSite = "/".equals(exchange.getRequestURI().getRawPath())
                || List.of("same-origin", "none").containsAll(headers.getOrDefault("Sec-Fetch-Site", List.of()));
        if (!ownOrigin || !ownSite) {
            return Optional.of(Reply.text(403, "Open " + address() + " directly."));
        }
        if (!exchange.getRequestMethod().equals("GET")) {
            return Optional.of(Reply.text(405, "Only GET is served."));
        }
        if (exchange.getRequestURI().toString().length() > LONGEST_REQUEST) {
            return Optional.of(Reply.text(414, "The request is past " + LONGEST_REQUEST + " characters."));
        }
        boolean hasBody = headers.containsKey("Transfer-Encoding")
                || !List.of("0").containsAll(headers.getOrDefault("Content-Length", List.of()));
        return hasBody ? Optional.of(Reply.text(413, "A request has no body.")) : Optional.empty();
    }

    private Reply answer(String path, String rawQuery) {
        try {
            Map<String, String> query = new HashMap<>();
            Pattern.compile("&")
                    .splitAsStream(rawQuery)
                    .map(pair -> pair.split("=", 2))
                    .filter(pair -> pair.length == 2)
                    .forEach(pair -> query.put(pair[0], URLDecoder.decode(pair[1], UTF_8)));
            return switch (path) {
                case "/" -> Reply.of(200, "text/html; charset=utf-8", TextFile.resource("explore/" + page.html()));
                case "/explore.css" ->
                    Reply.of(
                            200,
                            "text/css; charset=utf-8",
                            Page.stylesheet() + TextFile.resource("explore/explore.css"));
                case "/explore.js" ->
                    Reply.of(
                            200,
                            "text/javascript; charset=utf-8",
                            Page.chartLibrary()
                                    + Stream.concat(Stream.of("common.js"), page.scripts().stream())
                                            .map(script -> "\n" + TextFile.resource("explore/" + script))
                                            .collect(Collectors.joining()));
                default -> page.answer(path, query).orElseGet(() -> Reply.text(404, "There is nothing here."));
            };
        } catch (FieldError refused) {
            return refused(refused.field(), refused);
        } catch (BadInput refused) {
            String message = String.valueOf(refused.getMessage());
            return refused(
                    message.contains(Setting.DECAY_BITS.key())
                            ? Knob.DECAY_BITS.key()
                            : message.contains(Setting.V_BITS.key()) ? Knob.STATE_BITS.key() : "",
                    refused);
        }
    }

    private static Reply refused(String field, RuntimeException why) {
        return Reply.json(400, Json.compact(json -> json.put("field", field).put("message", why.getMessage())));
    }

    @Override
    public void close() {
        server.stop(0);
        workers.shutdownNow();
    }
}
