package covey.station;

import static java.util.Objects.requireNonNull;

import covey.fleet.Fleet;
import covey.fleet.Link;
import covey.geometry.Vector;
import covey.message.Estimate;
import covey.message.Message;
import covey.message.Presence;
import covey.message.Telemetry;
import covey.message.Truth;
import covey.trial.Entry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The fleet's robots as the station hears them. */
final class Roster {
    private static final double ALARM_SECONDS = 5;

    private final Fleet fleet;
    private final Diary diary;
    private final Map<String, Contact> contacts = new LinkedHashMap<>();
    private final List<Link> listedLinks;
    private long dropped;
    private String lastDropped = "";
    private double droppedSeconds = Double.NEGATIVE_INFINITY;

    Roster(Fleet fleet, Diary diary) {
        this.fleet = fleet;
        this.diary = diary;
        fleet.ids().forEach(id -> contacts.put(id, new Contact(id)));
        listedLinks = fleet.links() == null
                ? List.of()
                : fleet.links().values().stream().flatMap(List::stream).toList();
    }

    /** False for a message that was counted and dropped. */
    boolean take(Message message, double nowSeconds) {
        if (message instanceof Telemetry report && contacts.containsKey(report.robot()) && fits(report.estimate())) {
            noteChanges(contact(report.robot()), report);
            contact(report.robot()).take(report, nowSeconds);
        } else if (message instanceof Truth truth
                && contacts.containsKey(truth.robot())
                && truth.position().dimension() >= fleet.rules().dimension()) {
            // Motion capture gives a height, which robots on the floor do not have.
            contact(truth.robot())
                    .take(
                            new Truth(
                                    truth.robot(),
                                    truth.position().resized(fleet.rules().dimension()),
                                    truth.headingRadians()),
                            nowSeconds);
        } else if (message instanceof Presence presence
                && (contacts.containsKey(presence.robot()) || !presence.online())) {
            Optional.ofNullable(contacts.get(presence.robot())).ifPresent(contact -> contact.take(presence));
        } else {
            dropped++;
            droppedSeconds = nowSeconds;
            lastDropped = message.topic() + ": "
                    + (message instanceof Message.Unreadable unreadable
                            ? unreadable.cause()
                            : "it does not fit this fleet file");
            return false;
        }
        return true;
    }

    private boolean fits(Estimate estimate) {
        int dimension = fleet.rules().dimension();
        return estimate.position().dimension() == dimension
                && (estimate.covariance() == null || estimate.covariance().hasShape(dimension, dimension));
    }

    private void noteChanges(Contact contact, Telemetry report) {
        Telemetry last = contact.telemetry;
        if (last == null || last.state() != report.state() || !Objects.equals(last.reason(), report.reason())) {
            diary.event(
                    Entry.Kind.STATE,
                    contact.id,
                    report.state().name().toLowerCase(Locale.ROOT)
                            + (report.reason() == null ? "" : ": " + report.reason()));
        }
        if (report.health() != null) {
            if (report.health().relocations() > (contact.health == null ? 0 : contact.health.relocations())) {
                diary.event(Entry.Kind.ALARM, contact.id, "was not where it thought, and has located itself afresh");
            }
            report.health().suspects().stream()
                    .filter(target ->
                            contact.health == null || !contact.health.suspects().contains(target))
                    .forEach(target -> diary.event(
                            Entry.Kind.ALARM, contact.id, "keeps seeing " + target + " where it should not be"));
        }
    }

    void callRoll(double nowSeconds) {
        for (Contact contact : contacts.values()) {
            if (contact.isPresent(nowSeconds) != contact.wasPresent) {
                contact.wasPresent = !contact.wasPresent;
                Presence presence = contact.presence;
                diary.event(
                        Entry.Kind.PRESENCE,
                        contact.id,
                        !contact.wasPresent
                                ? "left"
                                : presence == null
                                        ? "joined"
                                        : "joined with firmware " + presence.firmware() + " on " + presence.devices()
                                                + " devices");
            }
        }
    }

    Contact contact(String robot) {
        return requireNonNull(contacts.get(robot));
    }

    Collection<Contact> all() {
        return contacts.values();
    }

    List<Contact> present(double nowSeconds) {
        return contacts.values().stream()
                .filter(contact -> contact.isPresent(nowSeconds))
                .toList();
    }

    long dropped() {
        return dropped;
    }

    /** Where those present believe themselves to be. */
    Map<String, Vector> positions(double nowSeconds) {
        Map<String, Vector> positions = new LinkedHashMap<>();
        present(nowSeconds)
                .forEach(contact -> positions.put(
                        contact.id, requireNonNull(contact.telemetry).estimate().position()));
        return positions;
    }

    /** The file's links, or where it has none, each robot's latest exchange. */
    List<Link> links() {
        if (fleet.links() != null) {
            return listedLinks;
        }
        return contacts.values().stream()
                .flatMap(contact -> Stream.ofNullable(contact.telemetry)
                        .flatMap(report -> Stream.ofNullable(report.partner()))
                        .map(partner -> new Link(contact.id, partner, 1, null)))
                .toList();
    }

    List<String> alarms(double nowSeconds) {
        List<String> alarms = new ArrayList<>();
        contacts.values().stream()
                .filter(contact -> contact.hasTwin(nowSeconds))
                .forEach(contact -> alarms.add(
                        "Two boards call themselves " + contact.id + ". Neither may move until one is switched off."));
        present(nowSeconds).stream()
                .flatMap(contact -> Stream.ofNullable(contact.presence))
                .filter(presence -> presence.logFault() != null)
                .forEach(presence ->
                        alarms.add(presence.robot() + " is not logging its inputs: " + presence.logFault() + "."));
        if (nowSeconds - droppedSeconds < ALARM_SECONDS) {
            alarms.add("A message was dropped, on " + lastDropped + ".");
        }
        return alarms;
    }
}
