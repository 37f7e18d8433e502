package dev.bitspike.internal.explore;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.report.html.Page;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.ArrayList;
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
import java.util.stream.Stream;

/** Serves the page to this machine's own browser. It keeps no state, reads no file, and each answer is a bounded run of one neuron. */
public final class ExploreServer implements AutoCloseable {
    private static final int LONGEST_REQUEST = 4_096;
    private static final int WORKERS = 4;
    private static final int WAITING = 64;
    private static final int WARM_UP_VIEWS = 12;
    private static final String JSON = "application/json";
    private static final String TEXT = "text/plain; charset=utf-8";

    private record Reply(int status, String type, byte[] body) {
        static Reply of(int status, String type, String body) {
            return new Reply(status, type, body.getBytes(UTF_8));
        }
    }

    private final List<Preset> presets = new ArrayList<>();
    private final HttpServer server;
    private final ExecutorService workers =
            new ThreadPoolExecutor(WORKERS, WORKERS, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(WAITING));

    /** Port 0 takes any free one. The model, if there is one, is the first preset. */
    public ExploreServer(Optional<Network> model, int port) {
        model.ifPresent(network -> presets.add(Preset.of("your model", network)));
        // The plain example's first neuron is silent, and a page should open on one that fires.
        Preset.EXAMPLES.forEach(name -> presets.add(Preset.of(
                name,
                ModelSource.open("example:" + name)
                        .network(
                                name.equals("lif")
                                        ? List.of(new Assignment("populations.cell.neuron.current", "230 pA"))
                                        : List.of(),
                                note -> {}))));
        try {
            Views.trace(ControlState.of(Map.of(), presets));
        } catch (FieldError refused) {
            throw new BadInput(model.orElseThrow().name() + ": its " + refused.field() + " is beyond the page's knobs. "
                    + refused.getMessage());
        }
        // Without the first, each small reply waits 40 ms; the second ends a request that never finishes.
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

    /** Runs some views and drops them, so that the first drag meets compiled code. */
    public void warmUp() {
        for (int k = 0; k < WARM_UP_VIEWS; k++) {
            ControlState setup =
                    ControlState.of(Map.of("preset", Preset.EXAMPLES.get(k % 3), "current", "300"), presets);
            Views.trace(setup);
            Views.curve(setup);
        }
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

    /** Another site's page can reach loopback through the browser, or through a name that it points here. */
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
            return Optional.of(Reply.of(403, TEXT, "Open " + address() + " directly."));
        }
        if (!exchange.getRequestMethod().equals("GET")) {
            return Optional.of(Reply.of(405, TEXT, "Only GET is served."));
        }
        if (exchange.getRequestURI().toString().length() > LONGEST_REQUEST) {
            return Optional.of(Reply.of(414, TEXT, "The request is past " + LONGEST_REQUEST + " characters."));
        }
        boolean hasBody = headers.containsKey("Transfer-Encoding")
                || !List.of("0").containsAll(headers.getOrDefault("Content-Length", List.of()));
        return hasBody ? Optional.of(Reply.of(413, TEXT, "A request has no body.")) : Optional.empty();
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
                case "/" -> Reply.of(200, "text/html; charset=utf-8", TextFile.resource("explore/explore.html"));
                case "/explore.css" ->
                    Reply.of(
                            200,
                            "text/css; charset=utf-8",
                            Page.stylesheet() + TextFile.resource("explore/explore.css"));
                case "/explore.js" ->
                    Reply.of(
                            200,
                            "text/javascript; charset=utf-8",
                            Page.chartLibrary() + "\n" + TextFile.resource("explore/plots.js")
                                    + TextFile.resource("explore/explore.js"));
                case "/controls" -> Reply.of(200, JSON, controls());
                case "/trace" -> Reply.of(200, JSON, Views.trace(ControlState.of(query, presets)));
                case "/curve" -> Reply.of(200, JSON, Views.curve(ControlState.of(query, presets)));
                case "/step" ->
                    Reply.of(
                            200,
                            JSON,
                            Views.step(ControlState.of(query, presets), step(query.getOrDefault("step", ""))));
                case "/model.yaml" ->
                    Reply.of(
                            200,
                            "application/yaml",
                            ControlState.of(query, presets).yaml());
                case "/vectors.zip" ->
                    new Reply(200, "application/zip", Views.vectors(ControlState.of(query, presets)));
                default -> Reply.of(404, TEXT, "There is nothing here.");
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
        return Reply.of(400, JSON, Json.compact(json -> json.put("field", field).put("message", why.getMessage())));
    }

    private static int step(String text) {
        double step = Decimals.parse(text.strip());
        if (!Decimals.isWhole(step) || step < 0 || step >= ControlState.STEPS) {
            throw new FieldError("step", "Use a whole number from 0 to " + (ControlState.STEPS - 1) + ".");
        }
        return (int) step;
    }

    private String controls() {
        return Json.compact(json -> json.objects("knobs", List.of(Knob.values()), (out, knob) -> knob.describe(out))
                .objects(
                        "presets",
                        presets,
                        (out, preset) -> out.put("name", preset.name())
                                .put("note", preset.note())
                                .object(
                                        "values",
                                        values -> preset.values()
                                                .forEach((knob, value) -> values.put(knob.key(), value.doubleValue()))))
                .object(
                        "choices",
                        choices -> choices.strings("drive", Names.keys(ControlState.Drive.class))
                                .strings("rounding", Names.keys(Rounding.class))
                                .strings("overflow", ControlState.OVERFLOWS))
                .put("overflow", Names.key(Arithmetic.LOIHI.vOverflow())));
    }

    @Override
    public void close() {
        server.stop(0);
        workers.shutdownNow();
    }
}
