-- Yen are integers. Decimals, dates and months are text. Nested values are JSON.
-- Each table's columns are the fields of the record that store/book.py names for it.

CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

CREATE TABLE changes (
    id INTEGER PRIMARY KEY, at TEXT NOT NULL, user TEXT NOT NULL,
    topic TEXT NOT NULL, subject TEXT NOT NULL, old TEXT, new TEXT
) STRICT;

-- Terms and prices

CREATE TABLE terms (id TEXT PRIMARY KEY, name TEXT NOT NULL) STRICT;

CREATE TABLE terms_versions (
    id INTEGER PRIMARY KEY, terms TEXT NOT NULL REFERENCES terms, version TEXT NOT NULL,
    used INTEGER NOT NULL, checked INTEGER NOT NULL
) STRICT;
CREATE TRIGGER terms_versions_no_update BEFORE UPDATE ON terms_versions
WHEN OLD.used AND (NEW.version != OLD.version OR NOT NEW.used)
BEGIN SELECT RAISE(ABORT, 'a used version is frozen'); END;
CREATE TRIGGER terms_versions_no_delete BEFORE DELETE ON terms_versions WHEN OLD.used
BEGIN SELECT RAISE(ABORT, 'a used version is frozen'); END;

CREATE TABLE prices (
    terms TEXT NOT NULL REFERENCES terms, month TEXT NOT NULL,
    fuel_unit TEXT, fuel_block TEXT, crude TEXT, lng TEXT, coal TEXT,
    island_unit TEXT, island_block TEXT, relief TEXT, levy TEXT,
    PRIMARY KEY (terms, month)
) STRICT;

CREATE TABLE national_prices (month TEXT PRIMARY KEY, levy TEXT, relief_low TEXT, relief_high TEXT) STRICT;

CREATE TABLE tax_rates (start TEXT PRIMARY KEY, percent TEXT NOT NULL) STRICT;

-- Customers

CREATE TABLE buildings (
    code TEXT PRIMARY KEY, name TEXT NOT NULL, postal_code TEXT NOT NULL, address TEXT NOT NULL,
    terms TEXT NOT NULL REFERENCES terms, reading_day INTEGER, moved_readings TEXT NOT NULL,
    reductions TEXT NOT NULL
) STRICT;

CREATE TABLE rooms (
    building TEXT NOT NULL REFERENCES buildings, name TEXT NOT NULL, walking_order INTEGER, floor_area TEXT,
    PRIMARY KEY (building, name)
) STRICT;

CREATE TABLE contracts (
    number TEXT PRIMARY KEY, name TEXT NOT NULL, kana TEXT NOT NULL, honorific TEXT NOT NULL,
    former_holders TEXT NOT NULL,
    building TEXT NOT NULL REFERENCES buildings, room TEXT NOT NULL, supply_point TEXT NOT NULL,
    postal_code TEXT NOT NULL, address TEXT NOT NULL, phone TEXT NOT NULL,
    start TEXT NOT NULL, "end" TEXT, billed_from TEXT, cooled_off TEXT,
    services TEXT NOT NULL, meters TEXT NOT NULL, stops TEXT NOT NULL,
    loss_percent TEXT, earlier_demand TEXT NOT NULL, allowances TEXT NOT NULL,
    method TEXT NOT NULL, account TEXT, paper_invoice INTEGER NOT NULL, debit_discount INTEGER NOT NULL,
    small_debit_waits INTEGER NOT NULL, payer TEXT REFERENCES contracts DEFERRABLE INITIALLY DEFERRED,
    memo TEXT NOT NULL
) STRICT;
CREATE INDEX contracts_by_payer ON contracts (payer);

-- Metering

CREATE TABLE readings (
    meter TEXT NOT NULL, day TEXT NOT NULL, dials TEXT, demand TEXT, power_factor INTEGER,
    confirmed INTEGER NOT NULL,
    PRIMARY KEY (meter, day)
) STRICT, WITHOUT ROWID;

-- A calendar month's half hours: little-endian 32-bit counts of 0.0001 kWh, all ones where one is missing.
CREATE TABLE half_hours (
    meter TEXT NOT NULL, month TEXT NOT NULL, packed BLOB NOT NULL, PRIMARY KEY (meter, month)
) STRICT;

CREATE TABLE rulings (
    contract TEXT NOT NULL REFERENCES contracts, month TEXT NOT NULL, basis TEXT NOT NULL,
    kwh TEXT NOT NULL, reason TEXT NOT NULL, demand TEXT,
    PRIMARY KEY (contract, month)
) STRICT;

-- Billing

CREATE TABLE extras (
    id INTEGER PRIMARY KEY, contract TEXT NOT NULL REFERENCES contracts, kind TEXT NOT NULL,
    label TEXT NOT NULL, amount INTEGER NOT NULL, taxable INTEGER NOT NULL,
    working TEXT NOT NULL, clause TEXT NOT NULL, reason TEXT NOT NULL,
    recurring INTEGER NOT NULL, first TEXT, last TEXT, not_before TEXT, source TEXT NOT NULL,
    invoice INTEGER REFERENCES invoices
) STRICT;
CREATE INDEX extras_by_invoice ON extras (invoice, contract);
CREATE INDEX extras_by_source ON extras (source);

CREATE TABLE overrides (
    customer TEXT NOT NULL REFERENCES contracts, month TEXT NOT NULL, reason TEXT NOT NULL,
    obligation TEXT, due TEXT, gas_reading TEXT, waived_fees TEXT NOT NULL, waives_interest INTEGER NOT NULL,
    PRIMARY KEY (customer, month)
) STRICT;

CREATE TABLE invoices (
    number INTEGER PRIMARY KEY, customer TEXT NOT NULL REFERENCES contracts, name TEXT NOT NULL,
    building TEXT NOT NULL, plan TEXT NOT NULL, month TEXT NOT NULL, issued_on TEXT NOT NULL, due TEXT NOT NULL,
    method TEXT NOT NULL, usage TEXT NOT NULL, levy INTEGER NOT NULL, interest INTEGER NOT NULL,
    tax INTEGER NOT NULL, total INTEGER NOT NULL, replaces INTEGER REFERENCES invoices
) STRICT;
CREATE INDEX invoices_by_month ON invoices (month, building, plan, total, usage);
CREATE INDEX invoices_by_customer ON invoices (customer);

-- All that an invoice prints, as JSON under zlib. The JSON of `model`, if it has one, is zlib's dictionary.
CREATE TABLE invoice_papers (
    number INTEGER PRIMARY KEY REFERENCES invoices, model INTEGER REFERENCES invoice_papers, paper BLOB NOT NULL
) STRICT;

CREATE TABLE printings (invoice INTEGER PRIMARY KEY REFERENCES invoices, at TEXT NOT NULL) STRICT;

CREATE TABLE billed (
    contract TEXT NOT NULL REFERENCES contracts, month TEXT NOT NULL,
    invoice INTEGER NOT NULL REFERENCES invoices, building TEXT NOT NULL, plan TEXT NOT NULL,
    start TEXT NOT NULL, "end" TEXT NOT NULL, basis TEXT NOT NULL, usage TEXT NOT NULL, bands TEXT, demand TEXT,
    amount INTEGER NOT NULL, levy INTEGER NOT NULL, mark TEXT NOT NULL,
    PRIMARY KEY (month, contract)
) STRICT, WITHOUT ROWID;
CREATE INDEX billed_by_contract ON billed (contract, month, usage, demand);

CREATE TABLE rechecks (contract TEXT PRIMARY KEY REFERENCES contracts, month TEXT NOT NULL) STRICT;

CREATE TABLE sales (
    day TEXT NOT NULL, invoice INTEGER NOT NULL REFERENCES invoices, position INTEGER NOT NULL,
    building TEXT NOT NULL, percent TEXT, is_interest INTEGER NOT NULL,
    amount INTEGER NOT NULL, tax INTEGER NOT NULL,
    PRIMARY KEY (day, invoice, position)
) STRICT, WITHOUT ROWID;

-- Shared meters

CREATE TABLE master_bills (
    building TEXT NOT NULL REFERENCES buildings, month TEXT NOT NULL,
    kwh TEXT NOT NULL, amount INTEGER NOT NULL, note TEXT NOT NULL,
    PRIMARY KEY (building, month)
) STRICT;

CREATE TABLE common_areas (
    building TEXT NOT NULL REFERENCES buildings, first TEXT NOT NULL, contracts TEXT NOT NULL,
    remainder INTEGER NOT NULL, split TEXT NOT NULL, association TEXT,
    PRIMARY KEY (building, first)
) STRICT;

-- The ledger

CREATE TABLE entries (
    id INTEGER PRIMARY KEY, customer TEXT NOT NULL REFERENCES contracts, day TEXT NOT NULL, kind TEXT NOT NULL,
    amount INTEGER NOT NULL, held INTEGER NOT NULL, invoice INTEGER REFERENCES invoices,
    undoes INTEGER REFERENCES entries, claim TEXT, interest TEXT, channel TEXT, excused INTEGER NOT NULL,
    note TEXT NOT NULL, source TEXT NOT NULL, seal TEXT NOT NULL
) STRICT;
CREATE INDEX entries_by_customer ON entries (customer);
CREATE INDEX entries_by_kind ON entries (kind, day, amount);
CREATE UNIQUE INDEX entries_undone_once ON entries (undoes) WHERE undoes IS NOT NULL;

-- What each customer's entries come to. It can always be worked out again from them.
CREATE TABLE accounts (
    customer TEXT PRIMARY KEY REFERENCES contracts, contract_end TEXT, as_of TEXT,
    balance INTEGER NOT NULL, deposit INTEGER NOT NULL,
    debts TEXT NOT NULL, accrued TEXT NOT NULL, standing TEXT NOT NULL
) STRICT;

-- Collection

CREATE TABLE debit_requests (
    id INTEGER PRIMARY KEY, day TEXT NOT NULL, made_on TEXT NOT NULL, collector TEXT NOT NULL,
    count INTEGER NOT NULL, total INTEGER NOT NULL, failures INTEGER NOT NULL, state TEXT NOT NULL
) STRICT;

CREATE TABLE debit_lines (
    request INTEGER NOT NULL REFERENCES debit_requests, customer TEXT NOT NULL REFERENCES contracts,
    code TEXT NOT NULL, account TEXT NOT NULL, mandate TEXT NOT NULL, amount INTEGER NOT NULL,
    roots TEXT NOT NULL, excused INTEGER NOT NULL, result TEXT,
    PRIMARY KEY (request, customer)
) STRICT;
CREATE INDEX debit_lines_by_customer ON debit_lines (customer, result, request);

CREATE TABLE transfers (
    id INTEGER PRIMARY KEY, day TEXT NOT NULL, amount INTEGER NOT NULL, payer TEXT NOT NULL,
    cancellation INTEGER NOT NULL, line TEXT NOT NULL, doubtful INTEGER NOT NULL, state TEXT NOT NULL,
    customers TEXT NOT NULL
) STRICT;
CREATE INDEX transfers_by_day ON transfers (day);
CREATE INDEX transfers_by_state ON transfers (state);

CREATE TABLE payer_names (
    customer TEXT NOT NULL REFERENCES contracts, name TEXT NOT NULL,
    transfer INTEGER NOT NULL REFERENCES transfers,
    PRIMARY KEY (customer, name)
) STRICT;

CREATE TABLE receipts (entry INTEGER PRIMARY KEY REFERENCES entries, issued_on TEXT NOT NULL) STRICT;

-- Arrears

CREATE TABLE notices (
    id INTEGER PRIMARY KEY, customer TEXT NOT NULL REFERENCES contracts, issued_on TEXT NOT NULL,
    step TEXT NOT NULL, paper TEXT NOT NULL
) STRICT;
CREATE INDEX notices_by_customer ON notices (customer);
CREATE INDEX notices_by_day ON notices (issued_on);

CREATE TABLE holds (customer TEXT PRIMARY KEY REFERENCES contracts, reason TEXT NOT NULL, until TEXT) STRICT;
