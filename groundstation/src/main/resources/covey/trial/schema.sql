-- Trial log format 3. Times are seconds since the trial began; vectors and matrices are JSON arrays.
CREATE TABLE trial (key TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE samples (
    seconds REAL NOT NULL,
    robot TEXT NOT NULL,
    estimate TEXT NOT NULL,
    heading_rad REAL NOT NULL,
    covariance TEXT,
    heading_std_rad REAL,
    residual_m REAL NOT NULL,
    truth TEXT,
    true_heading_rad REAL,
    goal TEXT,
    localization_error_m REAL,
    formation_error_m REAL,
    state TEXT NOT NULL,
    partner TEXT,
    located INTEGER NOT NULL DEFAULT 1,
    navigation TEXT
);
CREATE INDEX samples_by_time ON samples (seconds);
CREATE TABLE scores (
    seconds REAL NOT NULL,
    localization_rmse_m REAL,
    aligned_rmse_m REAL,
    formation_rmse_m REAL,
    bearing_error REAL,
    disagreement REAL,
    goal_distance_m REAL,
    residual_m REAL,
    stated_std_m REAL,
    law_error_m REAL,
    law_messages INTEGER,
    mean_drift REAL
);
CREATE TABLE events (seconds REAL NOT NULL, kind TEXT NOT NULL, robot TEXT, text TEXT NOT NULL);
CREATE TABLE inputs (seconds REAL NOT NULL, robot TEXT NOT NULL, piece TEXT NOT NULL);
CREATE TABLE records (seconds REAL NOT NULL, robot TEXT NOT NULL, name TEXT NOT NULL, value REAL NOT NULL);
CREATE TABLE runs (seconds REAL NOT NULL, begins INTEGER NOT NULL, verdict TEXT, parameters TEXT);
PRAGMA user_version = 3;
