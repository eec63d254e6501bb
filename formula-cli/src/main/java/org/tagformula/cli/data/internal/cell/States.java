package org.tagformula.cli.data.internal.cell;

import java.util.regex.Pattern;
import org.tagformula.json.internal.text.ValueWords;

/** Recognises the states of one thing, which are neither the names of several nor marks for a missing number. */
public final class States {
    /** Those that also end other words, as in "plot" and "recorder", must stand alone. */
    private static final Pattern HEADING = Pattern.compile(".*(?:state|status|mode|modus|zustand|betrieb|alarm|alert"
            + "|error|fehler|fault|event|step|stage|batch|recipe|product|job|shift|operator|result|reason|cause|severity|priority"
            + "|action|command|direction|dir|weather|conditions?|sky|tariff|flags?|quality|comment|remark|note|version|firmware"
            + "|driver|program|message|msg|meldung|request|session|seq|sequence|packet|frame|record|sample|scan|cycle|week ?day"
            + "|(?<!\\p{L})(?:door|lot|charge|order|user|tool|page|row)) ?(?:id|no|nr|number|name|code|text|type)?");

    private static final Pattern WORD = Pattern.compile("[01]|[nsew]{1,3}|ok|good|bad|normal|warn|alarm|fault|error"
            + "|pass|fail|run|start|stop|idle|standby|ready|trip|open|close|shut|auf|zu|auto|automatic|manual|hand|local|remote|(?:in)?active"
            + "|red|amber|yellow|green|fast|slow|high|medium|low|up|down|day|night|heat|cool|full|empty|wet|dry|(?:off.?)?peak|(?:dis)?charge|forward|reverse"
            + "|(?:runn|stopp|start|fill|empty|drain|heat|cool|pump|flush|wash|clean|wait|open|clos|tripp|fault|fail|enabl|disabl"
            + "|(?:dis)?(?:charg|connect)|(?:un)?(?:occupi|load|lock))(?:ing|ed)"
            + "|(?:mon|tue|wed|thu|fri|sat|sun)(?:\\w*day)?");

    private States() {}

    public static boolean isHeading(String heading) {
        return HEADING.matcher(Headings.words(heading)).matches();
    }

    public static boolean isWord(String lowerCase) {
        return ValueWords.truth(lowerCase) != null
                || ValueWords.onOrOff(lowerCase) != null
                || WORD.matcher(lowerCase).matches();
    }
}
