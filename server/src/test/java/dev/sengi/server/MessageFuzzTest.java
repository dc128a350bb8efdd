package dev.sengi.server;

import static dev.sengi.server.RawClient.fields;
import static dev.sengi.server.RawClient.message;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.engine.SharedStore;
import dev.sengi.schema.DataType;
import dev.sengi.server.wire.MessageReader;
import dev.sengi.sql.Result;
import dev.sengi.sql.SqlSession;
import dev.sengi.sql.catalog.TypeOids;
import dev.sengi.sql.copy.BinaryValues;
import dev.sengi.type.SqlTypes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/**
 * Sends the server sound conversations with random damage. It must answer each with errors of its own, or close, and leave
 * no session behind. {@code -Dsengi.seed} replays a run, and {@code -Dsengi.rounds} lengthens it.
 */
class MessageFuzzTest {
    private static final long SEED = Long.getLong("sengi.seed", 1);
    private static final int ROUNDS = Integer.getInteger("sengi.rounds", 3000);
    private static final int[] EDGES = {0, 1, -1, -2, 3, 4, 255, 65_535, 1 << 20, Integer.MAX_VALUE, Integer.MIN_VALUE};
    private static final List<String> VALUES = List.of(
            "true",
            "1::int2",
            "1",
            "1::int8",
            "1.5::real",
            "1.5::float8",
            "-12345.678",
            "'é'::text",
            "'a'::char(2)",
            "'a'::\"char\"",
            "'a'::name",
            "'\\x01'::bytea",
            "gen_random_uuid()",
            "current_date",
            "localtime",
            "localtimestamp",
            "now()",
            "interval '1 day'",
            "'[1]'::json",
            "'[1]'::jsonb",
            "'$.a'::jsonpath",
            "'::1'::inet",
            "'10.0.0.0/8'::cidr",
            "'(1,1)'::tid",
            "1::oid",
            "array[1, null]",
            "array[1.5]",
            "array['a']");

    private final Random random = new Random(SEED);

    @AutoClose
    private final TestServer served = new TestServer();

    private byte[] damaged(byte[] sound) {
        byte[] bytes = sound.clone();
        for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
            int at = random.nextInt(bytes.length + 1);
            int edge = EDGES[random.nextInt(EDGES.length)];
            byte[] inserted = switch (random.nextInt(4)) {
                case 0 -> fields(edge);
                case 1 -> fields((short) edge);
                case 2 -> new byte[0];
                default -> new byte[] {(byte) random.nextInt()};
            };
            int removed = random.nextInt(4) == 0 ? random.nextInt(4) : inserted.length;
            bytes = fields(
                    Arrays.copyOf(bytes, at),
                    inserted,
                    Arrays.copyOfRange(bytes, Math.min(bytes.length, at + removed), bytes.length));
        }
        return bytes;
    }

    private static List<byte[]> conversation() {
        return List.of(
                message('P', "", "select $1, $2 from generate_series(1, 3)", (short) 1, 23),
                message('D', 'S', ""),
                message('B', "p", "", (short) 2, (short) 1, (short) 0, (short) 2, 4, 7, -1, (short) 1, (short) 1),
                message('D', 'P', "p"),
                message('E', "p", 2),
                message('C', 'P', "p"),
                message('H'),
                message('S'),
                message('Q', "copy t from stdin (format binary)"),
                message('d', "PGCOPY\n".getBytes(UTF_8), (char) 0xFF, "\r\n", 0, 0, (short) 1, 4, 7, (short) -1),
                message('c'),
                message('Q', "begin; select 1; commit"));
    }

    private static void assertSound(List<String> answer, int round) {
        assertThat(answer).as("seed %d, round %d", SEED, round).noneMatch(line -> line.matches("E \\w+ (XX|53|58)..."));
    }

    private static List<String> untilClosed(RawClient client) throws IOException {
        client.endOutput();
        List<String> answer = new ArrayList<>();
        while (!answer.contains(RawClient.CLOSED)) answer.addAll(client.untilReady());
        return answer;
    }

    @Test
    void damagedStartsLetNobodyIn() throws IOException {
        byte[] start = fields(RawClient.VERSION, "user", "a", "options", "-c a.b=c", "");
        byte[] sound = fields(
                start.length + 4,
                start,
                message('p', "SCRAM-SHA-256", 9, "n,,n=,r=a".getBytes(UTF_8)),
                message('p', (Object) "c=biws,r=a,p=AAAA".getBytes(UTF_8)));
        for (int round = 0; round < ROUNDS / 10; round++) {
            try (RawClient client = new RawClient(served.server.port())) {
                List<String> answer = untilClosed(client.raw((Object) damaged(sound)));
                assertSound(answer, round);
                assertThat(answer).doesNotContain("R 0");
            }
        }
    }

    @Test
    void damagedConversationsLeaveNothingBehind() throws IOException {
        try (RawClient witness = served.client()) {
            witness.query("create table t (n int)");
            for (int round = 0; round < ROUNDS / 50; round++) {
                try (RawClient client = served.client()) {
                    // Damage within a message's body leaves the connection open, so that comes first.
                    for (int i = 0; i < 20; i++) {
                        for (byte[] sound : conversation()) {
                            byte[] body = Arrays.copyOfRange(sound, 5, sound.length);
                            client.send((char) sound[0], (Object) (random.nextInt(8) == 0 ? damaged(body) : body));
                        }
                    }
                    assertSound(
                            untilClosed(client.raw(
                                    (Object) damaged(fields(conversation().toArray())))),
                            round);
                }
            }
            assertThat(witness.query("select count(*) from pg_stat_activity")).contains("D 1");
        }
        assertThat(served.database.verify(problem -> {})).isZero();
    }

    /** Whatever it takes as a value, it must be able to print and to read again. */
    @Test
    void damagedBinaryValuesAreRefusedOrSound() throws IOException {
        try (RawClient client = served.client();
                SqlSession session = new SqlSession(SharedStore.of(served.database))) {
            for (String value : VALUES) {
                Result result = session.execute("select " + value);
                DataType type = result.columns().get(0).type();
                byte[] sound = BinaryValues.send(SqlTypes.of(type), result.next()[0]);
                client.parse(value, "select $1::text::" + type + " is null", TypeOids.of(type))
                        .sync();
                for (int round = 0; round < ROUNDS / VALUES.size(); round++) {
                    byte[] bytes = round == 0 ? sound : damaged(sound);
                    List<String> answer = client.send(
                                    'B', "", value, (short) 1, (short) 1, (short) 1, bytes.length, bytes, (short) 0)
                            .execute("", 0)
                            .sync();
                    assertSound(answer, round);
                    if (round == 0 || answer.contains("2"))
                        assertThat(answer)
                                .as("seed %d: %s as %s", SEED, HexFormat.of().formatHex(bytes), type)
                                .contains("D f");
                }
            }
        }
    }

    @Test
    void theReaderGivesTheSameMessagesHoweverTheBytesAreCut() {
        List<byte[]> bodies = new ArrayList<>();
        for (int i = 0; i < 300; i++) {
            bodies.add(new byte[random.nextInt(1 << random.nextInt(18))]);
            random.nextBytes(bodies.get(i));
        }
        ByteBuffer stream = ByteBuffer.wrap(
                fields(bodies.stream().map(body -> message('d', (Object) body)).toArray()));
        MessageReader reader = new MessageReader((into, offset, length) -> {
            int count = Math.min(
                    stream.remaining(), 1 + random.nextInt(random.nextBoolean() ? length : Math.min(length, 3)));
            stream.get(into, offset, count);
            return count;
        });
        for (byte[] body : bodies) {
            assertThat(reader.next()).as("seed %d", SEED).isEqualTo('d');
            if (random.nextInt(4) == 0) continue;
            reader.load(body.length);
            assertThat(reader.rest()).as("seed %d", SEED).isEqualTo(ByteBuffer.wrap(body));
        }
    }
}
