void yield();
