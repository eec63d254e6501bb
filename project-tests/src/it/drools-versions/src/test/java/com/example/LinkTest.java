package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.springframework.asm.ClassReader;
import org.tagformula.drools.TagFormula;

/** Java links a call only when it first runs, so a rare path of the plugin's could otherwise fail in production alone. */
class LinkTest {
    // The tags of a class file's constants.
    private static final int CLASS = 7;
    private static final int FIELD = 9;
    private static final int METHOD = 10;
    private static final int INTERFACE_METHOD = 11;

    private final List<String> broken = new ArrayList<>();
    private int linked;

    @Test
    void allThatThePluginNamesOfDroolsIsThere() throws Exception {
        File file = new File(TagFormula.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        try (JarFile jar = new JarFile(file)) {
            for (JarEntry entry : Collections.list(jar.entries())) {
                if (entry.getName().endsWith(".class")) {
                    linkConstants(new ClassReader(jar.getInputStream(entry)));
                }
            }
        }
        assertEquals(List.of(), broken);
        assertTrue(linked > 100);
    }

    private void linkConstants(ClassReader code) {
        char[] buffer = new char[code.getMaxStringLength()];
        for (int i = 1; i < code.getItemCount(); i++) {
            int at = code.getItem(i);
            int tag = at == 0 ? 0 : code.readByte(at - 1);
            boolean member = tag >= FIELD && tag <= INTERFACE_METHOD;
            String owner = member ? code.readClass(at, buffer) : tag == CLASS ? code.readUTF8(at, buffer) : "";
            try {
                if (owner.matches("(\\[+L)?org/(drools|kie)/.*")) {
                    Class<?> type = Class.forName(owner.replace('/', '.'), false, getClass().getClassLoader());
                    if (member) {
                        int name = code.getItem(code.readUnsignedShort(at + 2));
                        link(type, tag, code.readUTF8(name, buffer), code.readUTF8(name + 2, buffer));
                    }
                    linked++;
                }
            } catch (ReflectiveOperationException | TypeNotPresentException | LinkageError e) {
                broken.add(code.getClassName() + ": " + e);
            }
        }
    }

    private void link(Class<?> owner, int tag, String name, String descriptor) throws ReflectiveOperationException {
        if (tag == FIELD) {
            owner.getField(name);
            return;
        }
        if (owner.isInterface() == (tag == METHOD)) {
            throw new IncompatibleClassChangeError(owner.toString());
        }
        MethodType type = MethodType.fromMethodDescriptorString(descriptor, getClass().getClassLoader());
        if (name.equals("<init>")) {
            owner.getDeclaredConstructor(type.parameterArray());
            return;
        }
        try {
            MethodHandles.lookup().findVirtual(owner, name, type);
        } catch (IllegalAccessException isStatic) {
            MethodHandles.lookup().findStatic(owner, name, type);
        }
    }
}
