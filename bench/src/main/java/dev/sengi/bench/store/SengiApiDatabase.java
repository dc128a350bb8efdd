package dev.sengi.bench.store;

import dev.sengi.Database;
import dev.sengi.Index;
import dev.sengi.Options;
import dev.sengi.Sengi;
import dev.sengi.Table;
import dev.sengi.Transaction;
import dev.sengi.schema.Statistics;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sengi through its Java API, with its defaults. The handles are thread-safe, so all threads share one client. */
public final class SengiApiDatabase implements StoreUnderTest {
    private final Database database;
    private final Client client;

    SengiApiDatabase(StoreSettings settings) {
        Integer megabytes = settings.cacheMegabytes();
        Options options = megabytes == null ? Options.DEFAULTS : Options.DEFAULTS.withPoolBytes((long) megabytes << 20);
        database = Sengi.open(settings.directory(), options);
        client = new ApiClient(database);
    }

    @Override
    public Client connect() {
        return client;
    }

    @Override
    public void afterLoad() {
        database.checkpoint();
    }

    public Statistics statistics() {
        return database.statistics();
    }

    @Override
    public void close() {
        database.close();
    }

    private static final class ApiClient implements Client {
        private final Database database;
        private final Table<Account> accounts;
        private final Index<Account> byEmail;

        ApiClient(Database database) {
            this.database = database;
            accounts = database.createTableIfAbsent(
                    "accounts", Account.class, table -> table.primaryKey("id").unique("email"));
            byEmail = accounts.index("email");
        }

        @Override
        public void insert(long firstId, int rows) {
            database.run(transaction -> {
                for (int i = 0; i < rows; i++) {
                    transaction.insert(accounts, Accounts.row(firstId + i));
                }
            });
        }

        @Override
        public @Nullable Account get(String email) {
            try (Transaction transaction = database.begin()) {
                return transaction.get(byEmail, email).orElse(null);
            }
        }

        @Override
        public void scan(long firstId, int rows, Consumer<Account> sink) {
            try (Transaction transaction = database.begin()) {
                transaction
                        .scan(accounts.primaryKey())
                        .atLeast(firstId)
                        .below(firstId + rows)
                        .forEach(sink);
            }
        }

        @Override
        public void credit(long[] ids) {
            database.run(transaction -> {
                for (long id : ids) {
                    if (transaction.find(accounts, id).update(ApiClient::credited) != 1) {
                        throw new IllegalStateException("There is no row with id " + id);
                    }
                }
            });
        }

        private static Account credited(Account row) {
            return new Account(row.id(), row.email(), row.balance() + Accounts.CREDIT, row.note());
        }
    }
}
